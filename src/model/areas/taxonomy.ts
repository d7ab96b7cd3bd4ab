export const taxonomyKinds = [] as const;
