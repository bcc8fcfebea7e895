import '../platform/register.js';
