export const filesKinds = [] as const;
