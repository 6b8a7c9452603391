import { answer } from "./answer.js";
import type { Reply, Request } from "./messages.js";

const reply = (message: Reply) => postMessage(message);

onmessage = async ({ data }: MessageEvent<Request>) => {
  try {
    for await (const result of answer(data)) reply(result);
  } catch (error) {
    reply({ headline: "The computation failed", tone: "bad", text: String(error) });
    console.error(error);
  }
  reply(null);
};
