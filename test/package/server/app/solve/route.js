import { solveWithHighs } from "../../solve-with-highs.mjs";

export async function POST() {
  return Response.json(await solveWithHighs());
}
