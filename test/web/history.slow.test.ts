import { describe, expect, it } from "vitest";
import { hasBrowser, useBrowser } from "../support/browser.js";
import { plantSite } from "../support/plant.js";
import { useServer } from "../support/server.js";

describe.skipIf(!hasBrowser)("history in the explorer", () => {
  const server = useServer();
  const tab = useBrowser(server);
  const { link, button, panel, open } = tab;
  const serialOf = async (site) => (await site.element("F1", "asset { serialNumber }")).asset.serialNumber;

  async function editedSite() {
    const site = await plantSite(server);
    await server.tryEdits([[site.id("F1"), "asset.serialNumber", "S-9"]], { note: "Read from the plate" });
    await server.settled(site.project);
    return site;
  }

  it("the page says what changed and why, and takes it back", async () => {
    const site = await editedSite();
    await open({ view: "history", project: site.project });
    const newest = panel("Newest first").getByRole("listitem").first();
    await newest.getByText("Read from the plate").waitFor();
    expect(await newest.innerText()).toMatch(/F1.*Serial number S-1 → S-9/s);
    await tab.expectAccessible();
    await button(/^Undo/, newest).click();
    await button(/^Undo all/, newest).click();
    await panel("Newest first").getByText("Takes back").waitFor();
    expect(await serialOf(site)).toBe("S-1");
  });

  it("a project whose model was deleted leads to its history, which brings the model back", async () => {
    const site = await editedSite();
    await server.mutate(`modelDelete(id: "${site.project}/hvac")`);
    await open({ project: site.project });
    await link("its history").click();
    await button(/^Undo/).click();
    await button(/^Undo all/).click();
    await link("Brought back the model hvac").waitFor();
    expect(await serialOf(site)).toBe("S-9");
  });

  it("the past is marked on every page, shows the old value, and has no control that writes", async () => {
    const site = await editedSite();
    const { commits } = await server.ask(`{ commits(project: "${site.project}", first: 1) { nodes { at } } }`);
    await open({ view: "entity", id: site.id("F1"), asOf: commits.nodes[0].at });
    await tab.page.getByText("S-1").first().waitFor();
    expect(await tab.page.getByText("S-9").count()).toBe(0);
    await tab.expectAccessible();
    for (const view of ["History", "Register", "Requirements", "Points", "Overview"]) {
      await link(view).click();
      await tab.page.waitForFunction(() => !document.querySelector(".loading, [aria-busy=true]"));
      const controls = tab.page.getByRole("button", { name: /^(Edit|Undo|Choose|Tie)/ });
      expect([view, await panel("The past").count(), await controls.count()]).toEqual([view, 1, 0]);
    }
    await link("Back to today").click();
    await link("Import a file").waitFor();
    expect(await panel("The past").count()).toBe(0);
  });
});
