# Types the operations that our own code and tests send. Run `npm run generate` after changing one.
schema: schema/schema.graphql
config:
  enumsAsTypes: true
  useTypeImports: true
  onlyOperationTypes: true
  scalars:
    Date: string
    DateTime: string
    JSON: unknown
    Locale: string
generates:
  test/support/operations.generated.ts:
    documents: test/support/operations.graphql
    plugins: [typescript, typescript-operations, typed-document-node]
  web/src/api/operations.generated.ts:
    documents: web/src/**/*.graphql
    plugins: [typescript-operations, typed-document-node]
    config:
      # As text, so that the pages need no GraphQL library.
      documentMode: string
      immutableTypes: true
