export async function http() {}
