import '../concepts/rights-management.ts';
