import '../concepts/custom-action.ts';
import '../concepts/feature.ts';
import '../concepts/property-bag.ts';
import '../concepts/subscription.ts';
import '../concepts/app-catalogue.ts';
