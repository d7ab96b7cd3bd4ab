export const securityKinds = [] as const;
