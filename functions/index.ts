import './deploy.ts';
import './notify.ts';
import './plan.ts';
import './poison.ts';
import './rollback.ts';
import './status.ts';
