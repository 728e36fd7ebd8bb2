export { searchBytes, searchPath } from "./search";
