import { footer, header, theme } from '../kinds/look.ts';
import { footerLink, navigation, quickLaunchNode, topNavigationNode } from '../kinds/navigation.ts';
import { homePage, page } from '../kinds/page.ts';

export const pagesKinds = [
  quickLaunchNode,
  topNavigationNode,
  navigation,
  page,
  homePage,
  header,
  footer,
  footerLink,
  theme,
] as const;
