import type { Marks, Range, Tree } from "../protocol";

export interface TreeNode extends Range, Marks {
  index: number;
  depth: number;
  rule: string;
  parent: TreeNode | undefined;
  hasChildren: boolean;
  isFolded: boolean;
}

/** Links the flat nodes of a tree. Where `old` has the same node in the same place, it stays folded. */
export function linked({ nodes }: Tree, old: TreeNode[]): TreeNode[] {
  const open: TreeNode[] = [];
  return nodes.map(([depth, rule, from, to, marks], index) => {
    const hasChildren = (nodes[index + 1]?.[0] ?? 0) > depth;
    const twin = old[index];
    const isFolded = hasChildren && twin?.rule === rule && twin.depth === depth && twin.isFolded;
    return (open[depth] = { index, depth, rule, from, to, ...marks, parent: open[depth - 1], hasChildren, isFolded });
  });
}

export function unfolded(nodes: TreeNode[]): TreeNode[] {
  let hiddenBelow = Infinity;
  return nodes.filter((node) => {
    if (node.depth > hiddenBelow) return false;
    hiddenBelow = node.isFolded ? node.depth : Infinity;
    return true;
  });
}

/** The innermost node at a cursor. One that ends there wins over a parent that merely goes on. */
export function nodeAt(nodes: TreeNode[], cursor: number): TreeNode | undefined {
  const within = nodes.findLast((node) => node.from <= cursor && cursor < node.to);
  if (within && !within.hasChildren) return within;
  return nodes.findLast((node) => node.from <= cursor && cursor <= node.to && node.from < node.to);
}
