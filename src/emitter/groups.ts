/** Members by key, in the order they came. A key with no members leaves nothing behind. */
export class Groups<Member> {
  private groups = new Map<unknown, Set<Member>>();

  add(key: unknown, member: Member): void {
    this.groups.set(key, (this.groups.get(key) ?? new Set<Member>()).add(member));
  }

  delete(key: unknown, member: Member): void {
    const group = this.groups.get(key);
    if (group?.delete(member) && group.size === 0) this.groups.delete(key);
  }

  count(key: unknown): number {
    return this.groups.get(key)?.size ?? 0;
  }

  /** A copy, which later changes leave alone. */
  list(key: unknown): Member[] {
    const members: Member[] = [];
    this.groups.get(key)?.forEach((member) => members.push(member));
    return members;
  }
}
