// Package lists has what package slices lacks.
package lists

// Map returns the image under f of each item, in order, or nil if there are none.
func Map[T, U any](items []T, f func(T) U) []U {
	if len(items) == 0 {
		return nil
	}
	images := make([]U, len(items))
	for i, item := range items {
		images[i] = f(item)
	}
	return images
}
