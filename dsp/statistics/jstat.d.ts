declare module "jstat" {
  const jStat: { ibetainv(probability: number, a: number, b: number): number };
  export default jStat;
}
