/** Lets a test run functions in this tab, in a browser that Playwright cannot drive. */
export function takeOrders() {
  const [port, id] = location.hash.slice(1).split('-');
  if (!id) return;
  const socket = new WebSocket(`ws://127.0.0.1:${port}/${id}`);
  socket.onmessage = async ({ data }) => {
    const { number, source, given } = JSON.parse(data);
    try {
      socket.send(JSON.stringify({ number, result: await (0, eval)(`(${source})`)(given) }));
    } catch (error) {
      socket.send(JSON.stringify({ number, error: String(error) }));
    }
  };
}
