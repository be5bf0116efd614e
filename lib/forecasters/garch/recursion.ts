import { studentLogConstant } from "../../stats/distributions.ts";
import type { Evaluation } from "../../stats/minimize.ts";

/**
 * loss = mean + σ·ε, with ε Student-t of variance 1, and
 * σ² ← omega + (afterLoss or afterGain, by the surprise's sign)·surprise² + beta·σ².
 * Plain GARCH has afterLoss = afterGain.
 */
export interface GarchParameters {
  mean: number;
  omega: number;
  afterGain: number;
  afterLoss: number;
  beta: number;
  nu: number;
}

/** A window of losses, and the variance assumed for the day before it. */
export interface Sample {
  losses: Float64Array;
  backcast: number;
}

/** One logarithm serves this many days; their product stays far inside the range of a double. */
const DAYS_PER_LOG = 16;

function firstVariance(p: GarchParameters, backcast: number): number {
  return p.omega + ((p.afterGain + p.afterLoss) / 2 + p.beta) * backcast;
}

/** σ for each day of the sample and for the day after it. */
export function volatilities(p: GarchParameters, { losses, backcast }: Sample): Float64Array {
  const result = new Float64Array(losses.length + 1);
  let variance = firstVariance(p, backcast);
  for (let t = 0; t < losses.length; t++) {
    result[t] = Math.sqrt(variance);
    const surprise = losses[t] - p.mean;
    const reaction = surprise > 0 ? p.afterLoss : p.afterGain;
    variance = p.omega + reaction * surprise * surprise + p.beta * variance;
  }
  result[losses.length] = Math.sqrt(variance);
  return result;
}

/** The negative log-likelihood, and its gradient in the order of `GarchParameters`. */
export function negativeLogLikelihood(p: GarchParameters, sample: Sample): Evaluation {
  const { mean, omega, afterGain, afterLoss, beta, nu } = p;
  const { losses, backcast } = sample;
  let variance = firstVariance(p, backcast);
  // by… is the slope of today's variance in that parameter; slope… is that of the total.
  let byMean = 0, byOmega = 1, byGain = backcast / 2, byLoss = backcast / 2, byBeta = backcast;
  let slopeMean = 0, slopeOmega = 0, slopeGain = 0, slopeLoss = 0, slopeBeta = 0;
  let logVariances = 0, logSpreads = 0, tailShares = 0;
  for (let block = 0; block < losses.length; block += DAYS_PER_LOG) {
    let variances = 1, spreads = 1;
    const end = Math.min(block + DAYS_PER_LOG, losses.length);
    for (let t = block; t < end; t++) {
      const surprise = losses[t] - mean, square = surprise * surprise;
      const precision = 1 / variance, scaled = (nu - 2) * variance + square;
      const inverse = 1 / scaled, tailShare = square * inverse;
      variances *= variance;
      spreads *= scaled * precision;
      tailShares += tailShare;
      const byVariance = 0.5 * precision * (1 - (nu + 1) * tailShare);
      slopeMean += byVariance * byMean - (nu + 1) * surprise * inverse;
      slopeOmega += byVariance * byOmega;
      slopeGain += byVariance * byGain;
      slopeLoss += byVariance * byLoss;
      slopeBeta += byVariance * byBeta;
      // The sign is a coin toss, so split the surprise by arithmetic and not by a branch.
      const loss = 0.5 * (surprise + Math.abs(surprise)), gain = surprise - loss;
      byMean = beta * byMean - 2 * (afterLoss * loss + afterGain * gain);
      byOmega = beta * byOmega + 1;
      byGain = beta * byGain + gain * gain;
      byLoss = beta * byLoss + loss * loss;
      byBeta = beta * byBeta + variance;
      variance = omega + afterLoss * loss * loss + afterGain * gain * gain + beta * variance;
    }
    logVariances += Math.log(variances);
    logSpreads += Math.log(spreads);
  }
  const days = losses.length, constant = studentLogConstant(nu);
  logSpreads -= days * Math.log(nu - 2);
  const slopeNu = (logSpreads - (nu + 1) / (nu - 2) * tailShares) / 2 - days * constant.slope;
  return {
    value: (logVariances + (nu + 1) * logSpreads) / 2 - days * constant.value,
    gradient: [slopeMean, slopeOmega, slopeGain, slopeLoss, slopeBeta, slopeNu],
  };
}
