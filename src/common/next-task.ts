/**
 * Resolves once the event loop has turned. A timer is the last resort: a background tab holds it back to once a second,
 * and a test's mock may never fire.
 */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    try {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = (): void => {
        port1.close();
        resolve();
      };
      port2.postMessage(undefined);
    } catch {
      // Some hosts lack the class. Next.js's edge runtime has it only to throw.
      setTimeout(resolve);
    }
  });
}
