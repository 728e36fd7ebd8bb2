export { solveWinds } from "./solver";
