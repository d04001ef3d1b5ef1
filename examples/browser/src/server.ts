// What the page asks of a fieldwright server, over gRPC-Web.
import { type Client, createClient, type Interceptor } from "@connectrpc/connect";
import { createGrpcWebTransport } from "@connectrpc/connect-web";
import type { Handle } from "./generated/fieldwright/v1/common_pb";
import { PostService } from "./generated/fieldwright/v1/post_pb";
import { ResultService, type StepInfo } from "./generated/fieldwright/v1/result_pb";
import { StoreService } from "./generated/fieldwright/v1/store_pb";

export interface Surface {
  positions: Float32Array;
  triangles: Uint32Array;
  segments: Uint32Array;
  /** The cell of each triangle, then of each segment. */
  cells: Uint32Array;
}

export interface Values {
  /** One for each of `Surface.cells` if `perCell`, else for each vertex. NaN where absent. */
  values: Float32Array;
  perCell: boolean;
  minimum?: number;
  maximum?: number;
}

const join = (parts: Uint8Array[]) => new Blob(parts as BlobPart[]).arrayBuffer();
const ref = ({ name, version }: Handle) => ({ name, version });

export class Server {
  private readonly store: Client<typeof StoreService>;
  private readonly results: Client<typeof ResultService>;
  private readonly post: Client<typeof PostService>;

  constructor(baseUrl: string, private readonly workspace: string, token: string) {
    const authorize: Interceptor = (next) => (request) => {
      if (token) request.header.set("authorization", `Bearer ${token}`);
      return next(request);
    };
    const transport = createGrpcWebTransport({ baseUrl, interceptors: [authorize] });
    this.store = createClient(StoreService, transport);
    this.results = createClient(ResultService, transport);
    this.post = createClient(PostService, transport);
  }

  /** Gives the workspace's concepts by name: now, and again after each change. */
  async *concepts(signal: AbortSignal): AsyncGenerator<Map<string, Handle>> {
    const concepts = new Map<string, Handle>();
    const request = { workspace: this.workspace, existing: true };
    let started = false;
    for await (const { event } of this.store.watch(request, { signal })) {
      if (event.case === "published") concepts.set(event.value.name, event.value);
      if (event.case === "deleted") concepts.delete(event.value.name);
      started ||= event.case === "started";
      if (started && event.case !== "progress") yield concepts;
    }
  }

  async steps(result: Handle, signal: AbortSignal): Promise<StepInfo[]> {
    const steps: StepInfo[] = [];
    let pageToken = "";
    do {
      const request = { workspace: this.workspace, result: ref(result), pageToken };
      const page = await this.results.listSteps(request, { signal });
      steps.push(...page.steps);
      pageToken = page.nextPageToken;
    } while (pageToken);
    return steps;
  }

  async surface(concept: Handle, signal: AbortSignal): Promise<Surface> {
    const request = { workspace: this.workspace, mesh: ref(concept) };
    const parts = await all(this.post.downloadSurface(request, { signal }));
    return {
      positions: new Float32Array(await join(parts.map((part) => part.positions))),
      triangles: new Uint32Array(await join(parts.map((part) => part.triangles))),
      segments: new Uint32Array(await join(parts.map((part) => part.segments))),
      cells: new Uint32Array(await join(parts.map((part) => part.cells))),
    };
  }

  /** For a result, `at` names the field and the step. */
  async values(
    source: Handle,
    component: string,
    at: { fieldName: string; index: bigint } | undefined,
    signal: AbortSignal,
  ): Promise<Values> {
    const request = {
      workspace: this.workspace,
      source: ref(source),
      components: [component],
      fieldName: at?.fieldName,
      step: at && { by: { case: "index" as const, value: at.index } },
    };
    const parts = await all(this.post.downloadSurfaceValues(request, { signal }));
    const values = new Float32Array(await join(parts.map((part) => part.values)));
    const { perCell, minimum, maximum } = parts[0];
    return { values, perCell, minimum, maximum };
  }
}

async function all<T>(stream: AsyncIterable<T>): Promise<T[]> {
  const items: T[] = [];
  for await (const item of stream) items.push(item);
  return items;
}
