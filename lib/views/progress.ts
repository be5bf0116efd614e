function duration(seconds: number): string {
  return seconds < 90 ? `${Math.ceil(seconds)} s` : `${Math.round(seconds / 60)} min`;
}

/** `share` is the part of the stage's work that is done, and `seconds` how long that took. */
export function progressLine(
  stage: string,
  { done, jobs, share, seconds }: Record<"done" | "jobs" | "share" | "seconds", number>,
): string {
  if (done === jobs) return `${stage}: ${jobs}/${jobs}, done in ${duration(seconds)}`;
  const left = done === 0 ? "" : `, about ${duration(seconds * (1 - share) / share)} left`;
  return `${stage}: ${done}/${jobs}${left}`;
}
