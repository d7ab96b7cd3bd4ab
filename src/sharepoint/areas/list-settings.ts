import type { Area } from '../area.ts';
import { contentTypeLock } from '../content-type-locks.ts';
import { describeForm, listForm } from '../resources/form.ts';
import {
  describeMetadataNavigation,
  metadataNavigation,
} from '../resources/metadata-navigation.ts';
import { describeRightsManagement, rightsManagement } from '../resources/rights-management.ts';
import { viewColumn } from '../resources/view-column.ts';
import { describeWelcomePage, welcomePage } from '../resources/welcome-page.ts';

/** The settings of a list that are not properties of the list itself. */
export const listSettingsArea: Area = {
  describers: {
    form: describeForm,
    rightsManagement: describeRightsManagement,
    metadataNavigation: describeMetadataNavigation,
    welcomePage: describeWelcomePage,
  },
  resources: [
    listForm,
    rightsManagement,
    metadataNavigation,
    welcomePage,
    viewColumn,
    contentTypeLock,
  ],
};
