export const customisationKinds = [] as const;
