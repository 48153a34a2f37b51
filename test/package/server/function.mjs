import { solveWithHighs } from "./solve-with-highs.mjs";

solveWithHighs().then((answer) => console.log(JSON.stringify(answer)));
