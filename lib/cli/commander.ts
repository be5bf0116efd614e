// The one place that imports the flag parser.
export { Command, InvalidArgumentError, Option } from "npm:commander@15.1.0";
