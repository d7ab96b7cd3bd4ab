// Loads the concepts of this area.
import '../concepts/footer.ts';
import '../concepts/navigation.ts';
import '../concepts/site-page.ts';
import '../concepts/theme.ts';
import '../concepts/page-flags.ts';
