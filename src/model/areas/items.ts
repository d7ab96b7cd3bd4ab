export const itemsKinds = [] as const;
