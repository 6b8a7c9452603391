/** The model that the method `cells` ran. */
export interface CellsReport {
  /** Into how many cells it cut the layout. */
  readonly count: number;
  /** How many interferers a trial draws one by one, on average. */
  readonly drawn: number;
  /** How many active ones it takes together, by their mean and variance. */
  readonly pooled: number;
}
