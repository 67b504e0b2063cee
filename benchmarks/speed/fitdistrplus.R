# Prints the median seconds, the peak megabytes and each log-likelihood.
# Arguments: a file of speeds, then the families by their names in R.
suppressMessages(library(fitdistrplus))
arguments <- commandArgs(trailingOnly = TRUE)
speeds <- scan(arguments[1], quiet = TRUE)

seconds <- numeric(3)
for (run in seq_along(seconds)) {
  seconds[run] <- system.time(fits <- lapply(arguments[-1], fitdist, data = speeds))[["elapsed"]]
}

status <- if (file.exists("/proc/self/status")) readLines("/proc/self/status") else character()
kilobytes <- as.numeric(gsub("[^0-9]", "", grep("^VmHWM", status, value = TRUE)))
megabytes <- c(kilobytes * 1024 / 1e6, NaN)[1]
cat(sprintf("%.6f", c(median(seconds), megabytes, sapply(fits, function(fit) fit$loglik))))
