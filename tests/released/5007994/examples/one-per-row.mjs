export default function isIndependent(sensors) {
  return new Set(sensors.map((at) => Math.floor(at / 6))).size === sensors.length;
}
