// The kernel hears no widget messages, so the controls reach it through this server on loopback.
import { timingSafeEqual } from "node:crypto";
import { panelPage, type PanelState } from "./panel.ts";

export interface Handlers {
  state(): PanelState;
  /** `false` if the controls do not offer it. */
  move(move: Record<"id" | "value" | "held", unknown>): boolean;
  reset(): void;
  stop(): void;
}

export interface ControlsServer {
  /** It holds the token. */
  url: string;
  close(): Promise<void>;
}

const LOOPBACK = "127.0.0.1";
const MAX_BODY_BYTES = 1000;
const HEADERS = {
  "cache-control": "no-store",
  "referrer-policy": "no-referrer",
  "x-content-type-options": "nosniff",
};

function refusal(status: number, reason: string): Response {
  return new Response(`${reason}\n`, { status, headers: HEADERS });
}

function isSame(given: string, token: string): boolean {
  const [a, b] = [given, token].map((text) => new TextEncoder().encode(text));
  return a.length === b.length && timingSafeEqual(a, b);
}

async function moveIn(request: Request): Promise<Parameters<Handlers["move"]>[0] | undefined> {
  if (!(Number(request.headers.get("content-length") ?? NaN) <= MAX_BODY_BYTES)) return undefined;
  return Object(await request.json().catch(() => undefined));
}

export function serveControls(handlers: Handlers): ControlsServer {
  const token = crypto.randomUUID();
  const server = Deno.serve({ hostname: LOOPBACK, port: 0, onListen() {} }, async (request) => {
    const { pathname, searchParams } = new URL(request.url);
    // A page elsewhere could point a name of its own at this address; its requests carry that name.
    if (request.headers.get("host") !== host) return refusal(403, "Wrong host.");
    if (!isSame(searchParams.get("token") ?? "", token)) return refusal(403, "Wrong token.");
    switch (`${request.method} ${pathname}`) {
      case "GET /":
        return new Response(panelPage(), {
          headers: { ...HEADERS, "content-type": "text/html; charset=utf-8" },
        });
      case "POST /move": {
        const move = await moveIn(request);
        if (!move || !handlers.move(move)) return refusal(400, "The controls offer no such value.");
        break;
      }
      case "POST /reset":
        handlers.reset();
        break;
      case "POST /stop":
        handlers.stop();
        break;
      case "GET /state":
        break;
      default:
        return refusal(404, "There is no such page.");
    }
    return Response.json(handlers.state(), { headers: HEADERS });
  });
  const host: string = `${LOOPBACK}:${server.addr.port}`;
  return { url: `http://${host}/?token=${token}`, close: () => server.shutdown() };
}
