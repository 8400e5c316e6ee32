/** The package's version. It is not read from package.json, which a program's bundle would not have; a test compares them. */
export const VERSION: string = "0.2.0"
