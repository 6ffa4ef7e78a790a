import type { Field, Fix, Place } from "../protocol";

/** How a view reaches the texts that it is about. */
export interface Links {
  text(field: Field): string;
  /** Such as `grammar 3:14`. */
  describe(place: Place): string;
  /** Names the controls of the page in place of the flags of the command. */
  inPageTerms(message: string): string;
  /** Lights these places, and no others. */
  light(places: Place[], reveal?: boolean): void;
  /** Puts the cursor there. */
  goTo(place: Place): void;
  apply(fix: Fix): void;
}
