import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, chromium, type Locator, type Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { deployer } from '../console/fixtures.ts';

function findChromium() {
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)));
  const found = process.env.SITEWRIGHT_TEST_CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!found)
    throw new Error('Put chromium on PATH, or name a browser in SITEWRIGHT_TEST_CHROMIUM.');
  return found;
}

const offline = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-gpu',
  '--disable-quic',
  '--disable-sync',
  '--no-first-run',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

const desktop = { width: 1100, height: 720 };
const phone = { width: 360, height: 740 };

/** Gives a function that opens the console. A script error or a policy violation fails the test. */
export function useBrowser(base: () => string) {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findChromium(), args: offline });
  });
  afterAll(() => browser?.close());

  return async (hash = '', user = deployer) => {
    const context = await browser.newContext({
      viewport: desktop,
      extraHTTPHeaders: user,
      locale: 'en-GB',
      timezoneId: 'Europe/Oslo',
    });
    const page = await context.newPage();
    page.setDefaultTimeout(60_000);
    const faults: string[] = [];
    page.on('pageerror', (thrown) => faults.push(thrown.message));
    page.on('console', (line) => {
      if (/Content Security|Trusted/i.test(line.text())) faults.push(line.text());
    });
    page.on('request', (request) => {
      // The browser draws the icon of a date field from a data: address.
      if (!request.url().startsWith(base()) && !request.url().startsWith('data:'))
        faults.push(request.url());
    });
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    await page.goto(base() + hash);
    return page;
  };
}

/** Runs in the page: the texts whose contrast is below the 4.5 to 1 that WCAG asks for. */
function faintTexts() {
  const canvas = new OffscreenCanvas(1, 1).getContext('2d', { willReadFrequently: true })!;
  function luminance(colour: string) {
    canvas.fillStyle = colour;
    canvas.fillRect(0, 0, 1, 1);
    const [red, green, blue] = [...canvas.getImageData(0, 0, 1, 1).data].map((byte) =>
      byte <= 10 ? byte / 3294.6 : ((byte / 255 + 0.055) / 1.055) ** 2.4,
    );
    return 0.2126 * red! + 0.7152 * green! + 0.0722 * blue! + 0.05;
  }
  function backgroundOf(element: Element): string {
    const colour = getComputedStyle(element).backgroundColor;
    return colour === 'rgba(0, 0, 0, 0)' ? backgroundOf(element.parentElement!) : colour;
  }
  return [...document.querySelectorAll('body *')]
    .filter(
      (element) =>
        element.checkVisibility() &&
        [...element.childNodes].some((node) => node instanceof Text && node.data.trim()),
    )
    .filter((element) => {
      const ratio = luminance(getComputedStyle(element).color) / luminance(backgroundOf(element));
      return Math.max(ratio, 1 / ratio) < 4.5;
    })
    .map((element) => element.textContent);
}

/** Checks the view in light, in dark and at phone width. SITEWRIGHT_SCREENSHOTS keeps pictures. */
export async function inspect(page: Page, name: string) {
  const looks = [
    ['dark', 'dark', desktop],
    ['phone', 'light', phone],
    ['light', 'light', desktop],
  ] as const;
  const backgrounds = new Set();
  for (const [look, colorScheme, size] of looks) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize(size);
    const { width, height } = await page.evaluate(() => ({
      width: document.documentElement.scrollWidth,
      height: document.documentElement.scrollHeight,
    }));
    const folder = process.env.SITEWRIGHT_SCREENSHOTS;
    if (folder) {
      // In a picture of the full page, the bar of buttons would float over its middle.
      await page.setViewportSize({ width: size.width, height });
      await page.screenshot({ path: join(folder, `${name}-${look}.png`) });
    }
    expect(width, `${name} scrolls sideways in ${look}`).toBeLessThanOrEqual(size.width);
    expect(await page.evaluate(faintTexts), `${name} in ${look}`).toEqual([]);
    backgrounds.add(await page.evaluate(() => getComputedStyle(document.body).backgroundColor));
  }
  expect(backgrounds.size).toBe(2);
}

/** Presses Tab until the target has the focus. */
export async function tabTo(page: Page, target: Locator) {
  await target.waitFor();
  for (let presses = 0; presses < 40; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press('Tab');
  }
  throw new Error('The keyboard does not reach it.');
}

export const heading = (page: Page, name: string) =>
  page.getByRole('heading', { name, exact: true }).waitFor();
export const press = (page: Page, name: string) => page.getByRole('button', { name }).click();
export const follow = (page: Page, name: string) =>
  page.getByRole('link', { name }).first().click();

/** The objects that are listed under a heading of a plan or a result. */
export const listedUnder = (page: Page, name: string) =>
  page
    .locator('details', { has: page.getByRole('heading', { name, exact: true }) })
    .locator('.object-key')
    .allTextContents();
