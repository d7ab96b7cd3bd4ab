import { app } from '../kinds/app.ts';
import { customAction, feature, listWebhook, property } from '../kinds/customisation.ts';

export const customisationKinds = [feature, property, customAction, listWebhook, app] as const;
