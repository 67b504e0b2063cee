from playwright.sync_api import expect


def test_every_example_works_when_executed_unchanged(tab, server):
    paths = server.client.get("/openapi.json").json()["paths"]
    tab.goto(f"{server.url}/docs")
    blocks = tab.locator(".opblock")
    expect(blocks).to_have_count(sum(map(len, paths.values())))
    statuses = {}
    for block in blocks.all():
        path = block.locator(".opblock-summary-path").get_attribute("data-path")
        block.locator(".opblock-summary-control").click()
        assert block.locator(".opblock-description").first.text_content()
        content = paths[path].get("post", {}).get("requestBody", {}).get("content", {})
        if "application/json" in content:
            expect(block.locator("textarea")).not_to_be_empty()
        block.locator("button.execute").click()
        status = block.locator(".live-responses-table tbody .response-col_status")
        statuses[path] = status.text_content()
        block.locator(".opblock-summary-control").click()
    assert statuses == dict.fromkeys(paths, "200")
