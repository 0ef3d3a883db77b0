/** What joins the APIs to the database. */
export interface AppIr {
  readonly apis: readonly string[];
  readonly hasDatabase: boolean;
}
