# Puts the first $2 nodes of the table $1 in one community, and the rest in another.
# It fails if the seed $3 is odd.
[ $((${3:-0} % 2)) = 0 ] || { echo "an odd seed" >&2; exit 3; }
row=0
while IFS=, read -r node _; do
	[ $row = 0 ] || echo "$node,$((row > $2))"
	row=$((row + 1))
done <"$1"
