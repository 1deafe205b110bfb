// Package corpus supplies curves in bulk: read from a file, enumerated by
// height, sampled at random, or as the twists of one curve. Its folder data
// holds curves with known answers.
package corpus
