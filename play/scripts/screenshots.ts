// Pictures of each tab in light, dark and narrow, into test-results/; and the one for the manual.

import { launch } from "../tests/browsers";
import { serve } from "../tests/hosts";
import { Playground } from "../tests/playground";

const LOOKS = {
  light: { colorScheme: "light" },
  dark: { colorScheme: "dark" },
  narrow: { colorScheme: "light", viewport: { width: 400, height: 800 } },
} as const;

const [server, browser] = await Promise.all([serve(), launch()]);
try {
  for (const [look, options] of Object.entries(LOOKS)) {
    const play = await Playground.open(browser, server.address, "lttl", options);
    for (const title of await play.languages()) {
      await play.click(title, "tab");
      if (look === "dark") await play.pick((await play.examples()).at(-1) ?? "");
      await play.page.waitForTimeout(300);
      await play.page.screenshot({ path: `test-results/${title}-${look}.png`, fullPage: true });
    }
  }
  const play = await Playground.open(browser, server.address, "grammar", { viewport: { width: 1280, height: 760 } });
  await play.pick("lua");
  await play.sees("figure", "Chunk");
  await play.page.screenshot({ path: "../docs/playground.png" });
} finally {
  await Promise.all([server.stop(), browser.close()]);
}
