export default function fail() {
  throw new RangeError("no such order");
}
