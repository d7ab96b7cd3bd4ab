export const websKinds = [] as const;
