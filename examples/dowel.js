// A calculator for clause B.1.1 of ETA-26/0028:
//   etaref check --command "node examples/dowel.js" --only ETA-26/0028:B.1.1

// Your own code goes here. Results are in N and mm.
function capacity({ material, rho_k, alpha, f_u_k_s, t_s }) {
  const d = 8;
  const k90 = (material === "softwood" ? 1.35 : 1.3) + 0.015 * d;
  const angle = (alpha * Math.PI) / 180;
  const alongGrain = 0.082 * Math.min(rho_k, 480) * (1 - 0.01 * d);
  const fh = material === "clt" ? 32 * (1 - 0.015 * d) : alongGrain / (k90 * Math.sin(angle) ** 2 + Math.cos(angle) ** 2);
  const moment = 0.3 * f_u_k_s * d ** 2.6;
  const required = 2.3 * Math.sqrt((4 * moment) / (fh * d));
  return 4.6 * Math.sqrt(moment * fh * d) * Math.min(t_s / required, 1);
}

function reply({ formula, inputs }) {
  if (formula !== "ETA-26/0028@2026-03-11:B.1.1") return { unsupported: true };
  if (Math.min(inputs.rho_k, inputs.f_u_k_s, inputs.t_s) <= 0) return { refused: "inputs must be positive" };
  return { value: capacity(inputs) };
}

require("node:readline").createInterface({ input: process.stdin }).on("line", (line) => {
  const request = JSON.parse(line);
  console.log(JSON.stringify({ id: request.id, ...reply(request) }));
});
