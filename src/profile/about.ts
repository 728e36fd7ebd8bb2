/** What a station may say of itself in its files: attributes of the Attribute Convention for Data Discovery 1.3. */
export const ABOUT_NAMES: readonly string[] = (
  "title summary keywords comment institution project program platform instrument license references acknowledgement " +
  "id naming_authority product_version metadata_link contributor_name contributor_role " +
  "creator_name creator_email creator_url creator_type creator_institution " +
  "publisher_name publisher_email publisher_url publisher_type publisher_institution"
).split(" ");
