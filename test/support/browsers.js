import puppeteer from 'puppeteer-core';
import { findProgram } from './programs.js';
import { serve } from './server.js';
import { launchWebKit } from './webkit.js';

function pathOf(variable, debianPackage, names, onMacOs) {
  const path = process.env[variable] ?? findProgram(names, onMacOs ? [onMacOs] : []);
  if (path) return path;
  throw new Error(
    `No ${names[0]} was found. Install it (on Debian: apt-get install ${debianPackage}), or set ${variable} to its binary.`,
  );
}

const LAUNCHERS = {
  chromium: (proxy) => ({
    executablePath: pathOf(
      'CHROMIUM_PATH',
      'chromium',
      ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'],
      '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    ),
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--disable-component-update',
      `--proxy-server=${proxy.host}`,
      // Chromium does not start as root with its sandbox on.
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ],
  }),
  firefox: (proxy) => ({
    browser: 'firefox',
    executablePath: pathOf(
      'FIREFOX_PATH',
      'firefox-esr',
      ['firefox', 'firefox-esr', 'firefox.exe'],
      '/Applications/Firefox.app/Contents/MacOS/firefox',
    ),
    extraPrefsFirefox: {
      'network.proxy.type': 1,
      'network.proxy.http': proxy.hostname,
      'network.proxy.http_port': Number(proxy.port),
      'network.proxy.ssl': proxy.hostname,
      'network.proxy.ssl_port': Number(proxy.port),
      'network.proxy.failover_direct': false,
      'network.proxy.allow_bypass': false,
      'network.dns.disabled': true,
      'network.connectivity-service.enabled': false,
    },
  }),
};

/**
 * Starts `chromium`, `firefox` or `webkit`. Its proxy is a local server that has nothing to give, so that neither the
 * browser's own requests nor a page's leave the machine. Loopback addresses bypass a proxy.
 */
export async function launch(name) {
  const proxy = await serve(() => []);
  try {
    const address = new URL(proxy.url);
    const browser = await (name === 'webkit'
      ? launchWebKit(pathOf('WEBKIT_DRIVER_PATH', 'webkit2gtk-driver xvfb xauth', ['WebKitWebDriver']), address)
      : puppeteer.launch(LAUNCHERS[name](address)));
    return {
      newPage: () => browser.newPage(),
      close: () => browser.close().finally(proxy.close),
    };
  } catch (error) {
    proxy.close();
    throw error;
  }
}
