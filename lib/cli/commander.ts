// The one place that imports the flag parser.
export { Command, InvalidArgumentError, Option } from "npm:commander@14.0.3";
