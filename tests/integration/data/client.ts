// What a user of openapi-typescript would write. test_generated_client.py makes "./api.js".
import createClient from "openapi-fetch";
import type { components, paths } from "./api.js";

export async function use(baseUrl: string, token: string) {
  const sign = createClient<paths>({ baseUrl, headers: { Authorization: `Bearer ${token}` } });

  const shown = await sign.PUT("/v1/text", {
    body: { text: "Hello" },
    params: { query: { wait: "shown" } },
  });
  await sign.PATCH("/v1/settings", { body: { power: false } });
  await sign.PATCH("/v1/settings", { body: { brightness: 40 } });
  const settings = await sign.GET("/v1/settings");

  await sign.PUT("/v1/values/{name}", { params: { path: { name: "temp" } }, body: { value: 21 } });
  await sign.PUT("/v1/signs/{sign}/pages/{name}", {
    params: { path: { sign: "main", name: "lab" } },
    body: { lines: [["Lab ", { value: "temp" }], { clock: "%H:%M" }] },
  });
  const pages = await sign.GET("/v1/pages");

  const posted = await sign.POST("/v1/messages", { body: { text: "Door", hold: true } });
  const id = posted.data && "id" in posted.data ? posted.data.id : 0;
  const message = await sign.GET("/v1/messages/{id}", { params: { path: { id: String(id) } } });
  const queued = await sign.POST("/v1/queue", { body: { steps: [{ text: "One" }, { pause: 1 }] } });
  const notified = await sign.POST("/v1/hooks/notify", { body: { content: "Bell" } });
  const refused = await sign.PATCH("/v1/settings", { body: { brightness: 101 } });

  return {
    lines: shown.data?.lines,
    settings: [settings.data?.power, settings.data?.brightness],
    pages: pages.data?.map((page) => page.name),
    message: [message.data?.id === id, message.data?.text],
    queued: queued.response.status,
    notified: notified.data?.ok,
    refused: [refused.error?.status, refused.error?.field],
  };
}

// @ts-expect-error The types must be narrow enough to catch a slip.
export const slip: components["schemas"]["NewMessage"] = { text: "Door", priority: "loud" };
