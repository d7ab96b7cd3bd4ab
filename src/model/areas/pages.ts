export const pagesKinds = [] as const;
