// What JSON-stat leaves to `extension`, for both reading and writing. The names are PxWeb's where it has one.

/** The property of a node, by the field of its dimension's extension that has it for each category. */
export const CATEGORY_FIELDS = {
  refperiod: 'reference_period',
  basePeriod: 'base_period',
  priceType: 'price_type',
  adjustment: 'adjustment',
  measuringType: 'measuring_type',
  alternativeText: 'alternative_text',
  period: 'period',
  cellDecimals: 'cell_decimals',
} as const;

/** The property of a node, by the field of its `unit`. Its property `unit` has the symbol and the label. */
export const UNIT_FIELDS = {
  symbol: 'unit_symbol',
  position: 'unit_position',
  base: 'unit_base',
  type: 'unit_type',
  adjustment: 'unit_adjustment',
} as const;

/** The property of a cube, by the field of `extension.px`. */
export const PX_FIELDS = {
  tableid: 'table_id',
  matrix: 'matrix',
  description: 'description',
  'subject-area': 'subject',
  'subject-code': 'subject_code',
  nextUpdate: 'next_update',
  updateFrequency: 'update_frequency',
  survey: 'survey',
  link: 'link',
  infofile: 'info_file',
} as const;
