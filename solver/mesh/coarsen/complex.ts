/** Simplices of one dimension, each with a label, that can be changed in place. */
export class Complex {
  /** The vertices of each. One that has been removed is in no list of `around`. */
  readonly simplices: number[][] = [];
  readonly labels: number[] = [];
  /** The simplices at each vertex. */
  readonly around: number[][];
  /** The last call of `neighbours` that met each vertex. */
  private readonly metIn: Int32Array;
  private calls = 0;

  constructor(vertexCount: number) {
    this.around = Array.from({ length: vertexCount }, () => []);
    this.metIn = new Int32Array(vertexCount);
  }

  add(vertices: number[], label: number): void {
    for (const vertex of vertices) this.around[vertex].push(this.simplices.length);
    this.simplices.push(vertices);
    this.labels.push(label);
  }

  remove(simplex: number): void {
    for (const vertex of this.simplices[simplex]) this.leave(simplex, vertex);
  }

  /** Puts `to` in the place of the simplex's vertex `from`. */
  move(simplex: number, from: number, to: number): void {
    const vertices = this.simplices[simplex];
    vertices[vertices.indexOf(from)] = to;
    this.leave(simplex, from);
    this.around[to].push(simplex);
  }

  /** Merges a vertex into a neighbour. The simplices that have both vanish. */
  contract(from: number, to: number): void {
    for (const simplex of [...this.around[from]]) {
      if (this.simplices[simplex].includes(to)) this.remove(simplex);
      else this.move(simplex, from, to);
    }
  }

  neighbours(vertex: number): number[] {
    const found: number[] = [];
    const { metIn } = this;
    const call = (metIn[vertex] = ++this.calls);
    for (const simplex of this.around[vertex]) {
      for (const other of this.simplices[simplex]) {
        if (metIn[other] !== call) found.push(other);
        metIn[other] = call;
      }
    }
    return found;
  }

  /** The simplices that have both vertices. */
  atEdge(a: number, b: number): number[] {
    return this.around[a].filter((simplex) => this.simplices[simplex].includes(b));
  }

  /** Those that have not been removed, in the order of their first vertices. */
  remaining(): number[] {
    return this.around.flatMap((list, vertex) => list.filter((simplex) => this.simplices[simplex][0] === vertex));
  }

  private leave(simplex: number, vertex: number): void {
    const list = this.around[vertex];
    list[list.indexOf(simplex)] = list[list.length - 1];
    list.pop();
  }
}
