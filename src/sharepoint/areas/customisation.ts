import type { Area } from '../area.ts';
import { app, describeApp } from '../resources/app.ts';
import { customAction, describeCustomAction } from '../resources/custom-action.ts';
import { describeFeature, feature } from '../resources/feature.ts';
import { describeListWebhook, listWebhook } from '../resources/list-webhook.ts';
import { describeProperty, indexedProperty, property } from '../resources/property.ts';

export const customisationArea: Area = {
  describers: {
    app: describeApp,
    feature: describeFeature,
    property: describeProperty,
    customAction: describeCustomAction,
    listWebhook: describeListWebhook,
  },
  resources: [app, feature, property, indexedProperty, customAction, listWebhook],
};
