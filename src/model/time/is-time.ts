/** Whether pages treat a dimension as time. tiku's cubes may have no roles, but mostly call it so. */
export function isTime({ role, key }: { role: string | null; key: string }): boolean {
  return role === 'time' || (role === null && /^(time|aika|year|vuosi|date)/i.test(key));
}
