import { form, metadataNavigation, rightsManagement, welcomePage } from '../kinds/list-settings.ts';

export const listSettingsKinds = [form, rightsManagement, metadataNavigation, welcomePage] as const;
