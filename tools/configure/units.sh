# Most of the compiler's time would go to the same headers and templates, again and again. So the
# files of each folder are included into one unit, and src's own files join those of src/glue.
#
# Writes $scratch/units and make's rules for them, and lists in `apart` the files that join none.

mkdir "$scratch/units"
apart=''
for file in $(cd src && find . -name '*.cpp' | sed 's|^\./||' | LC_ALL=C sort); do
  case $file in
    units/*) continue ;;
    # Each level defines the same macros. The other two open namespaces whose names clash with ours.
    kernels/levels/* | RcppExports.cpp | model_fits.cpp) apart="$apart $file" && continue ;;
    */*) folder=${file%/*} ;;
    *) folder=glue ;;
  esac
  unit=units/${folder##*/}
  echo "#include \"$file\"" >>"$scratch/$unit.cpp"
  echo "$unit.o: $file" >>"$scratch/units.mk"
done
