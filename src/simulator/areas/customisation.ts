// Loads the concepts of this area.
export {};
