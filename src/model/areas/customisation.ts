import { customAction, feature, listWebhook, property } from '../kinds/customisation.ts';

export const customisationKinds = [feature, property, customAction, listWebhook] as const;
