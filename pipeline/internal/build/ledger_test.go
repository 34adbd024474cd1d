package build

import (
	"reflect"
	"slices"
	"testing"

	"calcpack/pipeline/internal/job"
)

// The ledger's digest prints a job with %#v, which shows only the address of what a pointer or a function holds.
func TestAJobHasNoFieldThatItsDigestWouldMiss(t *testing.T) {
	var opaque []string
	var look func(name string, of reflect.Type)
	look = func(name string, of reflect.Type) {
		switch of.Kind() {
		case reflect.Pointer, reflect.Func, reflect.Chan:
			opaque = append(opaque, name)
		case reflect.Slice, reflect.Map:
			look(name, of.Elem())
		case reflect.Struct:
			for field := range of.Fields() {
				look(field.Name, field.Type)
			}
		}
	}
	look("Job", reflect.TypeFor[job.Job]())
	if !slices.Equal(opaque, []string{"Locate"}) {
		t.Errorf("%q are not printed; see that wholeDigest takes them in", opaque)
	}
}
