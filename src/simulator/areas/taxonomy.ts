// Loads the concepts of this area.
import '../concepts/term-store.ts';
