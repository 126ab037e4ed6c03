import { escapeText } from "@millrace/internal";
import type { PostgresConnection, PostgresQueryable } from "@millrace/utils";
import { randomId } from "../../../base/randomId.js";
import type { Bounds } from "../StoredMessage.js";
import { CallSequencer } from "./CallSequencer.js";
import { COMPONENT, migrations } from "./migrations.js";

interface Identity extends Bounds {
  readonly id: number;
  readonly uid: string;
}

/** Calls the SQL functions of one topic, and remembers the bounds that they return. */
export class TopicFunctions {
  readonly db: PostgresConnection;
  /** Publishes, and whatever must see the ones that were made before it. */
  readonly writes = new CallSequencer();
  known: Bounds = { first: 1, last: 0 };
  readonly #name: string;
  #opening: Promise<Identity> | undefined;

  constructor(db: PostgresConnection, name: string) {
    this.db = db;
    this.#name = escapeText(name);
  }

  /** After a failure, the next call tries again. */
  identity(): Promise<Identity> {
    this.#opening ??= this.#open().catch((error) => {
      this.#opening = undefined;
      throw error;
    });
    return this.#opening;
  }

  /** Calls millrace_NAME, and gives its rows. */
  async call<Rows extends unknown[]>(
    name: string,
    values: unknown[],
    client: PostgresQueryable = this.db,
  ): Promise<Rows> {
    const parameters = values.map((_, i) => `$${i + 1}`).join();
    const sql = `SELECT line FROM ${this.db.schema}.millrace_${name}(${parameters}) AS line`;
    const { rows } = await client.query<{ line: string }>(sql, values);
    return rows.map(({ line }) => JSON.parse(line)) as Rows;
  }

  /** Results overtake each other, but bounds only ever rise. */
  learn({ first, last }: Bounds): void {
    const { known } = this;
    this.known = { first: Math.max(first, known.first), last: Math.max(last, known.last) };
  }

  async #open(): Promise<Identity> {
    await this.db.migrate(COMPONENT, migrations(this.db.schema));
    const [identity] = await this.call<[Identity]>("topic_open", [this.#name, randomId()]);
    this.learn(identity);
    return identity;
  }
}
