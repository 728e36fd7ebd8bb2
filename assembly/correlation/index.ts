export { meanLagProducts } from "./lag-products";
