/** Which days of a series serve what. Each is a day's place in the series. */
export interface Schedule {
  /** The base forecasts from this day on. */
  firstForecast: number;
  /** The method issues bounds, and learns from them, from this day on. Earlier days only prime it. */
  adapt: number;
  /** The first day whose bound is wanted. It changes no bound. */
  judged: number;
}
