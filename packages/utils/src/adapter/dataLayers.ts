/** The libraries whose transactions can be joined. None is imported: each is known by its shape. */
export type DataLayer =
  "Drizzle" | "Knex" | "Kysely" | "Prisma" | "postgres.js" | "Sequelize" | "TypeORM";

const METHODS: Record<DataLayer, readonly string[]> = {
  Prisma: ["$queryRawUnsafe"],
  Kysely: ["executeQuery", "withoutPlugins"],
  Knex: ["raw", "queryBuilder"],
  "postgres.js": ["unsafe"],
  Drizzle: ["selectDistinct", "transaction"],
  Sequelize: ["afterCommit", "commit"],
  TypeORM: ["query", "createQueryBuilder"],
};

export function dataLayerOf(client: unknown): DataLayer | undefined {
  const has = (method: string): boolean =>
    typeof (client as Record<string, unknown> | undefined)?.[method] === "function";
  return (Object.keys(METHODS) as DataLayer[]).find((layer) => METHODS[layer].every(has));
}

/** The driver's own connection, on which a Drizzle database or transaction runs its statements. */
export function drizzleClient(drizzle: unknown): unknown {
  return (drizzle as { session?: { client?: unknown } }).session?.client;
}
