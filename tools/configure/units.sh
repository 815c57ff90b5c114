# Most of the compiler's time would go to the same headers and templates, again and again. So the
# files of each folder are included into one unit, and src's own files join those of src/glue.
#
# Writes $scratch/units and make's rules for them, and lists in `apart` the files that join none.

# Rcpp's file goes last, since it opens Rcpp's namespace.
in_order=$(cd src && find . -name '*.cpp' ! -name RcppExports.cpp | cut -c 3- | LC_ALL=C sort)
mkdir "$scratch/units"
apart=''
for file in $in_order RcppExports.cpp; do
  case $file in
    units/*) continue ;;
    # Each level defines the same macros, RcppParallel brings those of windows.h, and the models'
    # namespace has names that the permutation tests also use.
    kernels/levels/* | glue/perm_threads.cpp | model_fits.cpp) apart="$apart $file" && continue ;;
    */*) folder=${file%/*} ;;
    *) folder=glue ;;
  esac
  unit=units/${folder##*/}
  echo "#include \"$file\"" >>"$scratch/$unit.cpp"
  echo "$unit.o: $file" >>"$scratch/units.mk"
done
