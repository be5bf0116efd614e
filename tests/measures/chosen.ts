/** The markets that `blended` and the guard were chosen on. */
export const CHOSEN_ON = /tlt|wti|euraud|eurusd|eurzar|cac|dji|ndx|amzn|ibm|-ko|wmt/;
export const FIRST_JUDGED = 1000;
