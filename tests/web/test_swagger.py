from playwright.sync_api import expect

from tests.records import ROOT


def test_every_example_works_when_executed_unchanged(tab, server):
    paths = server.client.get("/openapi.json").json()["paths"]
    tab.goto(f"{server.url}/docs")
    blocks = tab.locator(".opblock")
    expect(blocks).to_have_count(sum(map(len, paths.values())))
    statuses = {}
    for block in blocks.all():
        summary = block.locator(".opblock-summary-control")
        path = block.locator(".opblock-summary-path").get_attribute("data-path")
        summary.click()
        expect(block.locator(".opblock-description").first).not_to_be_empty()
        content = paths[path].get("post", {}).get("requestBody", {}).get("content", {})
        if "multipart/form-data" in content:
            file = block.locator('[data-property-name="file"] input[type="file"]')
            file.set_input_files(ROOT / "examples" / "mast.csv")
        elif content:
            expect(block.locator("textarea")).not_to_be_empty()
        block.get_by_role("button", name="Execute").click()
        status = block.locator(".live-responses-table tbody .response-col_status")
        statuses[path] = status.inner_text()
        summary.click()
    assert statuses == dict.fromkeys(paths, "200")
