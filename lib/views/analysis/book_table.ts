// One line for each series of a book, worst first.

import { modelsInUse, worstFirst } from "../../analysis/book/book.ts";
import type { Analysis } from "../../analysis/types.ts";
import { count, levelLabel, percent } from "../../support/format.ts";
import { distinct } from "../../support/records.ts";
import type { Table } from "../table.ts";
import { amount } from "./amounts.ts";

export function bookTable({ series }: Analysis): Table {
  const [{ models, horizon }] = series;
  const severalLevels = distinct(series.map(({ level }) => level)).length > 1;
  const level = severalLevels ? "" : `${levelLabel(1 - series[0].level)} `;
  return {
    title: `${level}${horizon > 1 ? `${horizon}-day ` : ""}VaR from ${
      models.at(-1)!.name
    }, worst first`,
    header: [
      "Series",
      "After",
      "Next VaR",
      "97.5% ES",
      "Days",
      "Rate",
      "Last 250",
      "Verdict",
      "Alarm",
    ],
    rows: worstFirst(series).map((each) => {
      const { title, level, money } = each;
      const next = each.next!;
      const [{ backtest, verdict, monitor }] = modelsInUse(each);
      const latest = backtest.rollingTrafficLight?.latest;
      return [
        severalLevels ? `${title}, ${levelLabel(1 - level)}` : title,
        next.after,
        amount(next.var, money),
        next.es === null ? "–" : amount(next.es, money),
        count(backtest.days),
        `${percent(backtest.rate)}%`,
        {
          text: latest ? `${latest.zone} (${latest.exceedances})` : "–",
          failed: latest?.zone === "red",
        },
        {
          text: verdict.passes ? verdict.finding : `FAILS: ${verdict.finding}`,
          failed: !verdict.passes,
        },
        { text: monitor.alarm ?? "–", failed: !!monitor.alarm },
      ];
    }),
  };
}
