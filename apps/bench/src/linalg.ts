import { randomStreams } from "@shadowfield/core";
import { type CorrelationInput, correlationMatrix } from "@shadowfield/correlation";
import { cholesky, eigensystem, repairCorrelation, solve } from "@shadowfield/linalg";
import { CholeskyDecomposition, EigenvalueDecomposition, Matrix } from "ml-matrix";
import { runPython } from "./python.js";
import { median, printTable, requireAgreement, timed } from "./report.js";
import { compared } from "./summary.js";

const ROUNDS = 5;

/** On points that are uniform over the annulus from 50 to 500 m. */
function matrixOf(model: CorrelationInput, count: number): number[][] {
  const random = randomStreams(1, "bench").at(0);
  const points = Array.from({ length: count }, () => {
    const radiusM = Math.sqrt(50 ** 2 + (500 ** 2 - 50 ** 2) * random.uniform());
    const angleRad = 2 * Math.PI * random.uniform();
    return [radiusM * Math.cos(angleRad), radiusM * Math.sin(angleRad)];
  });
  return correlationMatrix(model, points);
}

interface Contest {
  readonly name: string;
  readonly job: string;
  readonly matrix: number[][];
  readonly tolerance: number;
  ours(): ArrayLike<number>;
  mlMatrix?(): ArrayLike<number>;
}

function contests(): Contest[] {
  const exponential = { kind: "exponential", decorrelationM: 100 };
  const [large, small] = [1000, 400].map((count) => matrixOf(exponential, count));
  const stepwise = matrixOf({ kind: "angle-ratio-stepwise" }, 200);
  const identity = Matrix.eye(1000);
  const [units, factor, theirFactor] = [
    identity.to2DArray(),
    cholesky(large),
    new CholeskyDecomposition(large),
  ] as const;
  return [
    {
      name: "Cholesky, n = 1000",
      job: "cholesky",
      matrix: large,
      tolerance: 1e-11,
      ours: () => cholesky(large).lower.subarray(-1000),
      mlMatrix: () => new CholeskyDecomposition(large).lowerTriangularMatrix.getRow(999),
    },
    {
      name: "Solve for 1000 vectors, n = 1000",
      job: "solve",
      matrix: large,
      tolerance: 1e-9,
      ours: () => solve(factor, units)[999],
      mlMatrix: () => theirFactor.solve(identity).getColumn(999),
    },
    {
      name: "Eigenvalues and vectors, n = 400",
      job: "eigen",
      matrix: small,
      tolerance: 1e-11,
      ours: () => eigensystem(small).values,
      mlMatrix: () => new EigenvalueDecomposition(small, { assumeSymmetric: true }).realEigenvalues,
    },
    {
      name: "Nearest correlation matrix, n = 200",
      job: "nearest",
      matrix: stepwise,
      tolerance: 1e-7,
      ours: () => repairCorrelation(stepwise).matrix.flat(),
    },
  ];
}

export function linalg(): void {
  const rows = contests().map(({ name, job, matrix, tolerance, ours, mlMatrix }) => {
    const peer = runPython<{ ms: number; result: number[] }>("linalg_numpy.py", [job], matrix);
    const rounds = Array.from({ length: ROUNDS }, (_, round) => ({
      ours: timed(ours),
      // Its solve takes a quarter of a minute.
      mlMatrix: mlMatrix && (job !== "solve" || round === 0) ? timed(mlMatrix) : undefined,
    }));
    const gap = peer && requireAgreement(name, rounds[0].ours.result, peer.result, tolerance);
    if (rounds[0].mlMatrix)
      requireAgreement(name, rounds[0].ours.result, rounds[0].mlMatrix.result, tolerance);
    const oursMs = median(rounds.map((round) => round.ours.ms));
    const theirMs = median(rounds.flatMap((round) => round.mlMatrix?.ms ?? []));
    const versus = (rival: string, ms: number | undefined) =>
      ms === undefined
        ? ["", ""]
        : [
            ms.toFixed(0),
            compared({ work: name, peer: rival, ratio: ms / oursMs, checked: `values, to ${tolerance}` }),
          ];
    return [
      name,
      oursMs.toFixed(0),
      ...versus("ml-matrix", theirMs),
      ...versus("LAPACK", peer?.ms),
      gap?.toExponential(0) ?? "",
    ];
  });
  printTable(
    "Linear algebra",
    ["Work", "Ours, ms", "ml-matrix, ms", "Times ml-matrix", "LAPACK, ms", "Times LAPACK", "Gap to LAPACK"],
    rows,
  );
}
