package certificate

// FieldData describes the base field to the verifier.
type FieldData struct{}

// An Embedding names a real place of the base field.
type Embedding struct{}

// An Ideal names a prime of the base field.
type Ideal struct{}
