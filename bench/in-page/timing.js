const nextFrame = () => new Promise(requestAnimationFrame);

function nextTask() {
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = resolve;
    port2.postMessage(0);
  });
}

export async function afterFrame() {
  await nextFrame();
  await nextTask();
}

/** The work, plus the style, layout and paint of the frame after it. */
export async function timeUntilShown(work) {
  await afterFrame();
  const started = performance.now();
  const answer = await work();
  const worked = performance.now() - started;
  await nextFrame();
  const frameStarted = performance.now();
  await nextTask();
  return { count: answer, time: worked + performance.now() - frameStarted };
}

/** The longest that the page went without answering a message. */
export async function longestTaskOf(work) {
  let isRunning = true;
  let longest = 0;
  const watching = (async () => {
    while (isRunning) {
      const started = performance.now();
      await nextTask();
      longest = Math.max(longest, performance.now() - started);
    }
  })();
  const result = await work();
  isRunning = false;
  await watching;
  return { ...result, longestTask: longest };
}
